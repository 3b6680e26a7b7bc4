"""What a planner does to their work, as steps that can be undone. It knows nothing of Streamlit."""

from osa.session.library import Library
from osa.session.session import Session, Tab

__all__ = ["Library", "Session", "Tab"]
