// How the inner vertices of tiles are shared out among threads. A *run* is up to RUN vertices in a row, and a *block*
// is the runs of one tile that `frame.lanes` neighbouring threads take in turn. A CPU does best with whole rows, and a
// GPU with runs of one, so that neighbouring threads write neighbouring vertices.
override RUN: u32 = 1;

// `size` is the columns and rows of inner vertices.
fn blockCount(size: vec2u) -> u32 { return ceilDiv(ceilDiv(size.x, RUN) * size.y, frame.blockRuns); }

fn innerSize(tile: u32) -> vec2u { return vec2u(plan[tileAt(tile, STATE_SIZE)], plan[tileAt(tile, STATE_SIZE + 1)]); }

// A thread's runs are `first`, `first + frame.lanes` and so on, up to `end`.
struct Share { tile: u32, size: vec2u, runsPerRow: u32, first: u32, end: u32 }

fn shareOf(thread: u32, firstTile: u32, endTile: u32) -> Share {
  let block = offsetOf(firstTile, BLOCKS) + thread / frame.lanes;
  let tile = itemHolding(block, BLOCKS, firstTile, endTile);
  let size = innerSize(tile) * plan[tileAt(tile, STATE_DRAWN)];
  let runsPerRow = ceilDiv(size.x, RUN);
  let start = (block - offsetOf(tile, BLOCKS)) * frame.blockRuns;
  return Share(tile, size, runsPerRow, start + thread % frame.lanes, min(start + frame.blockRuns, runsPerRow * size.y));
}

// A run's first column, its end, and its row.
fn runOf(share: Share, run: u32) -> vec3u {
  let row = select(run / share.runsPerRow, run, RUN >= MOST_SEGMENTS);
  let column = (run - row * share.runsPerRow) * RUN;
  return vec3u(column, min(column + RUN, share.size.x), row);
}
