"""Integer programmes for HiGHS, and the bounds that they prove."""
