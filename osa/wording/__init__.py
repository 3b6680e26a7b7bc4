"""People, places and rules in a planner's words. All of it is plain text: escape it where it is shown."""
