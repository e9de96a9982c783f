// The scan pass of an assembly also gives each copy its place in the output. no-place-sums.wgsl stands in for any other model.

// Items are the corner vertices, then the tiles, then the edges.
fn verticesBefore(item: u32) -> u32 {
  return select(offsetOf(max(item, frame.cornerVertices) - frame.cornerVertices, VERTICES), item, item < frame.cornerVertices);
}

fn sumRanges(part: u32) {
  var count = 0u;
  for (var range = plan[partAt(part, PART_RANGE)]; range < plan[partAt(part + 1, PART_RANGE)]; range++) {
    let source = verticesBefore(plan[rangeAt(range, RANGE_ITEMS)]);
    let size = verticesBefore(plan[rangeAt(range, RANGE_ITEMS + 1)]) - source;
    plan[rangeAt(range, RANGE_SOURCE)] = source;
    plan[rangeAt(range, RANGE_OFFSET)] = count;
    plan[rangeAt(range, RANGE_SIZE)] = size;
    count += size;
  }
  plan[partAt(part, PART_VERTICES)] = count;
}

// The first copy of a placement has all its vertices.
fn sizesOfCopy(copy: u32) -> vec3u {
  let placement = plan[copyAt(copy, COPY_PLACEMENT)];
  if ((frame.cull != 0) & (atomicLoad(&seen[placement]) == 0)) { return vec3u(0); }
  let group = plan[copyAt(copy, COPY_GROUP)];
  let count = plan[partAt(plan[copyAt(copy, COPY_PART)], PART_VERTICES)];
  return vec3u(select(0, count, plan[placementAt(placement, PLACEMENT_COPY)] == copy), groupStart(group + 1) - groupStart(group), 0);
}

fn writeCopy(copy: u32, sums: vec3u) {
  plan[copyAt(copy, COPY_VERTEX)] = sums.x;
  plan[copyAt(copy, COPY_TRIANGLE)] = sums.y;
}

// The totals of the output, given those of the parts' own mesh.
fn placeSums(thread: u32, own: vec3u) -> vec3u {
  for (var part = thread; part < frame.partCount; part += THREADS) { sumRanges(part); }
  storageBarrier();
  let share = ceilDiv(frame.copyCount, THREADS);
  let end = min((thread + 1) * share, frame.copyCount);
  var sum = vec3u(0);
  for (var copy = thread * share; copy < end; copy++) { sum = plus(sum, sizesOfCopy(copy)); }
  let all = scanPartials(thread, sum, vec3u(0));
  sum = partials[thread];
  for (var copy = thread * share; copy < end; copy++) {
    writeCopy(copy, sum);
    sum = plus(sum, sizesOfCopy(copy));
  }
  if (thread == 0) { writeCopy(frame.copyCount, all); }
  storageBarrier();
  return all;
}

fn placedGroupStart(group: u32) -> u32 { return plan[copyAt(plan[frame.groupCopiesAt + group], COPY_TRIANGLE)]; }

fn finishPlacing(thread: u32, placed: vec3u) {
  let placements = plan[partAt(frame.partCount, PART_PLACEMENT)];
  for (var placement = thread; placement < placements; placement += THREADS) { atomicStore(&seen[placement], 0); }
  if (thread == 0) {
    writeDispatch(PLACE_VERTICES_DISPATCH, ceilDiv(placed.x, PLACE_RUN));
    writeDispatch(PLACE_TRIANGLES_DISPATCH, ceilDiv(placed.y, PLACE_RUN));
  }
}
