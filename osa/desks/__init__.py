"""The second stage: once everyone has a room, who sits at which desk in it."""
