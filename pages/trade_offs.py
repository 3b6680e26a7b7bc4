from osa.ui.page import needs_data, page

with page("Trade-offs") as desk:
    study = needs_data(desk, "come back here.")
