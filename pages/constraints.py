from osa.ui.page import needs_data, page

with page("Constraints") as desk:
    study = needs_data(desk, "come back here.")
