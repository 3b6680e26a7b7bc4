"""The search's constants, with their reasons. Where it can be, each is a ratio to the instance."""

# How hot a run starts, as a share of the instance's typical cost. A hot run forgets the plan that it
# starts from, a mild one keeps its teams' floors, and a warm one much of its rooms too.
HOT, MILD, WARM, TEPID, COOL = 0.9, 0.5, 0.35, 0.25, 0.1
COLD = 0.03
"""Where a run ends, as a share of a small cost."""
DISTANCE_HEAT = 0.5
"""The typical cost under WITHIN rules, as a share of what moving anywhere at all changes."""
FIRMNESS = (2.5, 0.5, 1.0)
"""What a hard rule first weighs, in temperatures, run by run. Lax runs let a team change floors."""
EASING, EASED_SHARE = 0.6, 0.9
"""How much the gradual stand-ins for flat costs count at first, and the share of a run in which they fade."""
MOVES_PER_CALL = 200_000
"""Between looks at the clock: a few hundredths of a second."""

# Moves for each entity in one run. Runs lengthen from one generation to the next.
MENDING_MOVES, REPACKING_MOVES, MOST_MOVES = 700, 3_000, 40_000
REGION_RUNS, REGION_MOVES = (HOT, MILD, WARM), 1_000
"""Reaching all of a campus soon gains most, so these start short, and add as much with each round of it."""
REFINING, REFINING_MOVES, REFINING_GROWTH = 2 * (MILD, TEPID, TEPID, WARM), 1_500, 1.15
"""Short, cool runs stay alike enough for HiGHS to recombine many of them."""
EXPLORING, EXPLORING_MOVES, EXPLORING_GROWTH = (*7 * (HOT,), WARM), 3_000, 1.3
"""Long, hot ones are worse on the whole, but find rooms that the cool ones never try."""
PARENTS_STEP, MOST_PARENTS = 8, 64
SHORTLIST = 24
"""How many rooms of about its size each entity keeps trying."""

PRESSURE, RELIEF = 1.15, 0.99
"""At each temperature, what the weight of a broken rule is multiplied by, and that of a kept one."""
CROWD = 24
"""Two rooms with more occupants hardly ever gain by trading everyone, and it is slow to find that out."""
BRIM, BRIM_PRICE = 0.12, 0.12
"""The last share of a floor's capacity has a price that rises to this share of the price of too much."""
COMPILED_IN = (PRESSURE, RELIEF, CROWD, BRIM, BRIM_PRICE)
"""A change to one of these has the annealer compiled again."""

SQUAD_SHARE = 0.3
"""A team with more than this share of a floor's people is stacked in parts, which attract each other."""
FIRM = 2.0
"""In stacking, a rule that weighs so many typical costs is taken to hold."""
IMPOSSIBLE = 20.0
"""And one person too many for a hard limit costs so many: more than splitting any team does."""
STACK_MOVES, PACKING_MOVES = 1_500, 1_500
"""For each team in stacking, and then for each entity on its floor."""
PACKING_FIRMNESS, PACKING_RETRIES = 6.0, 2
"""A hard rule must outweigh one person's overuse. A floor that breaks one is tried again, more firmly."""
STACK_HEAT, STACK_COLD = 0.5, 0.002
"""As shares of what one person too many on a floor costs."""
DISTANCE_EFFORT = 4
"""Under WITHIN rules few stacks are good, so stacking is so many times hotter, longer and firmer."""
REPAIRS = 6
"""The attempts for each hard rule that a new stack breaks."""
CLOSURES = 4
"""How many choices of floors to empty the first stack compares."""
COMMON_SIZES, MOST_SHARERS = 4, 8
"""What rooms can really hold is worked out for so many common sizes, and up to so many in a room."""
SCARCE_SETS = 6
"""How many kinds of room that some must have, such as labs, a floor's capacity counts on their own."""
SAMPLED_ROOMS = 4
"""The distance between two floors is the mean over so many rooms of each."""

ENTRANTS, FINALISTS = 12, 3
"""How many stacks a contest starts with at most, and how many it recombines."""
CAPACITY_DOUBT = 0.06
"""How far off a floor's estimated capacity may be. Each entrant is stacked with other errors."""
STALE_DRAWS = 6
"""After so many stacks in a row that are not new, the choice of floors is taken to be clear."""
LARGE_CLAN = 5
"""A smaller one changes floors in an ordinary run, so where it stands does not tell two stacks apart."""

WHOLE_ROOMS, WHOLE_ENTITIES = 320, 400
"""Past either, a run over the whole takes too long, and the search works on one region at a time."""
REGION_ROOMS, LARGEST_BLOCK = 160, 80
"""A region is made of blocks: floors, or parts of large ones."""
RESOLVED_ROOMS = 20
"""So many HiGHS can usually solve in a second."""
LEAST_SHARE, MEMORY = 0.1, 0.8
"""The time that a fruitless method gets beside the best one, and how much of its past a method keeps."""
EXPLORING_SHARE, RESTACKING_SHARE, REPACKING_SHARE, RESOLVING_SHARE = 0.7, 0.3, 0.5, 0.15
"""Beside refining: the time for hot runs, for stacking again, for one floor, and for HiGHS on a few rooms."""
MOST_ROOMS_WITH_SETS = 2_000
"""Past it, counts of each set in each room take too much memory to anneal the whole."""

HOMEWARD_RUNS = (
    # What a move costs and how warm the run starts, in temperatures, and whether it starts from home.
    (0.1, HOT, True),
    (0.1, WARM, True),
    (0.03, WARM, True),
    (0.1, WARM, False),
    (0.03, COOL, False),
    (0.01, WARM, False),
)
HOMEWARD_MOVES, UNDOING_MOVES, TIDYING_MOVES = 1_500, 6_000, 1_000
"""For each entity in one run."""
