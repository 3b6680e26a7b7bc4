"""What a planner does to their work, as steps that can be undone. It knows nothing of Streamlit."""

from osa.session.bench import Tab
from osa.session.library import Library
from osa.session.session import Session

__all__ = ["Library", "Session", "Tab"]
