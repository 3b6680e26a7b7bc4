"""Rooms, entities, constraints and the scorer. Imports nothing else of ours."""
