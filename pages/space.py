from osa.ui.page import page
from osa.ui.savings import spare_space

with page("Spare space") as session:
    spare_space(session)
