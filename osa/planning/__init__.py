"""A problem, the planner's settings on it, the one scorer, and what a solve finds."""
