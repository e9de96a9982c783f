fn sightOfPart(hull: Hull, notes: bool) -> Sight { return sightOf(hull); }
