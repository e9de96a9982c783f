// Copies the parts' own mesh to each of their places. A thread takes PLACE_RUN vertices or triangles in a row.
@group(0) @binding(10) var<storage, read_write> placedVertices: Vertices;
@group(0) @binding(11) var<storage, read_write> placedIndices: Triangles;

// `field` is RANGE_SOURCE or RANGE_OFFSET.
fn rangeHolding(part: u32, value: u32, field: u32) -> u32 {
  return recordHolding(value, rangeAt(0, field), RANGE_WORDS, plan[partAt(part, PART_RANGE)], plan[partAt(part + 1, PART_RANGE)]);
}

// All vertices go through the one expression below, so positions that were equal stay equal.
@compute @workgroup_size(WORKGROUP)
fn placeVertices(@builtin(global_invocation_id) id: vec3u) {
  var vertex = threadIndex(id) * PLACE_RUN;
  for (let end = min(vertex + PLACE_RUN, plan[HEADER_VERTICES]); vertex < end;) {
    let copy = copyHolding(vertex, COPY_VERTEX);
    let first = plan[copyAt(copy, COPY_VERTEX)];
    let range = rangeHolding(plan[copyAt(copy, COPY_PART)], vertex - first, RANGE_OFFSET);
    let start = first + plan[rangeAt(range, RANGE_OFFSET)];
    let placement = plan[copyAt(copy, COPY_PLACEMENT)];
    let map = planMatrix(placementAt(placement, PLACEMENT_MAP));
    let shift = planVector(placementAt(placement, PLACEMENT_MAP + 9));
    let normalMap = planMatrix(placementAt(placement, PLACEMENT_NORMAL_MAP));
    let scale = abs(planFloat(placementAt(placement, PLACEMENT_SCALE)));
    var source = plan[rangeAt(range, RANGE_SOURCE)] + vertex - start;
    for (let stop = min(end, start + plan[rangeAt(range, RANGE_SIZE)]); vertex < stop; vertex++) {
      let own = restored(vertices[source]);
      let turned = normalMap * own.normal;
      let normal = turned * inverseSqrt(max(dot(turned, turned), 1e-36));
      placedVertices[vertex] = stored(Vertex(map * own.position + shift, normal, select(own.uv, own.uv / scale, HAS_CURVATURES)));
      placeColor(vertex, source);
      source++;
    }
  }
}

// The range that the last index lay in, since the next is likely to lie there too: its source, size and offset.
var<private> lastRange: vec3u;

// The number that a vertex of the parts' own mesh has within its part.
fn rankOf(part: u32, source: u32) -> u32 {
  if (source - lastRange.x >= lastRange.y) {
    let range = rangeHolding(part, source, RANGE_SOURCE);
    lastRange = vec3u(plan[rangeAt(range, RANGE_SOURCE)], plan[rangeAt(range, RANGE_SIZE)], plan[rangeAt(range, RANGE_OFFSET)]);
  }
  return lastRange.z + source - lastRange.x;
}

@compute @workgroup_size(WORKGROUP)
fn placeTriangles(@builtin(global_invocation_id) id: vec3u) {
  var triangle = threadIndex(id) * PLACE_RUN;
  for (let end = min(triangle + PLACE_RUN, plan[HEADER_TRIANGLES]); triangle < end;) {
    let copy = copyHolding(triangle, COPY_TRIANGLE);
    let part = plan[copyAt(copy, COPY_PART)];
    let placement = plan[copyAt(copy, COPY_PLACEMENT)];
    let first = plan[copyAt(plan[placementAt(placement, PLACEMENT_COPY)], COPY_VERTEX)];
    // A mirror would turn the triangles clockwise.
    let isMirrored = planFloat(placementAt(placement, PLACEMENT_SCALE)) < 0;
    var source = sourceTriangle(copy, triangle);
    for (let stop = min(end, plan[copyAt(copy + 1, COPY_TRIANGLE)]); triangle < stop; triangle++) {
      let own = indices[source];
      let corners = first + vec3u(rankOf(part, own.a), rankOf(part, own.b), rankOf(part, own.c));
      let turned = select(corners, corners.xzy, isMirrored);
      placedIndices[triangle] = Triangle(turned.x, turned.y, turned.z);
      source++;
    }
  }
}
