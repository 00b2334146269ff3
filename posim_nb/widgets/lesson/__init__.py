"""A notebook as a lesson: answers that stay folded, and the whole of it as one page."""

from posim_nb.widgets.lesson.folds import after_the_vote

__all__ = ["after_the_vote"]
