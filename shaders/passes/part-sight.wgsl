// The sight of the most demanding placement, in the part's own units. With `notes`, it marks those that may be seen.
fn sightOfPart(hull: Hull, notes: bool) -> Sight {
  var worst = Sight(3e38, 3e38, false);
  let end = plan[partAt(currentPart + 1, PART_PLACEMENT)];
  for (var placement = plan[partAt(currentPart, PART_PLACEMENT)]; placement < end; placement++) {
    let map = planMatrix(placementAt(placement, PLACEMENT_MAP));
    let centre = map * hull.centre + planVector(placementAt(placement, PLACEMENT_MAP + 9));
    let stretch = planFloat(placementAt(placement, PLACEMENT_STRETCH));
    let sight = sightOf(Hull(centre, map * hull.halfU, map * hull.halfV, stretch * hull.slack));
    if (notes & (sight.clearance <= 0)) { atomicStore(&seen[placement], 1); }
    let tolerance = sight.tolerance / stretch;
    worst = Sight(min(worst.clearance, sight.clearance), min(worst.tolerance, tolerance), select(worst.uneven, sight.uneven, tolerance < worst.tolerance));
  }
  return worst;
}
