"""Which outlines of a sheet are rooms, which number each has, and which floor they are on.

Walls, desks and the whole floor are closed outlines too, and doors and desks have numbers. The rooms are on
the pair of layers, one of outlines and one of labels, that best puts one number in each outline.
"""
