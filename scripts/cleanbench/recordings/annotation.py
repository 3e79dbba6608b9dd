"""A label on a moment or a stretch of a recording, and what kind of label it is."""

from dataclasses import dataclass

CONDITION_PREFIX = "condition/"
EVENT_PREFIX = "event/"  # before an event's label that would otherwise reject or cut the data
_BOUNDARIES = ("edge", "edge boundary", "bad boundary", "boundary")


@dataclass(frozen=True)
class Annotation:
    """A label on a moment or a stretch, in seconds from the first sample."""

    onset: float
    duration: float
    label: str

    @property
    def is_bad(self) -> bool:
        """Whether this rejects its stretch, by MNE's convention."""
        return self.label.lower().startswith("bad")

    @property
    def is_boundary(self) -> bool:
        """Whether the recording has a gap here, in MNE's, EEGLAB's or BrainVision's words."""
        return self.label.lower() in _BOUNDARIES or self.label.startswith("New Segment")

    @property
    def is_event(self) -> bool:
        """Whether this is something that happened in the experiment."""
        return not (self.is_bad or self.is_boundary or self.label.startswith(CONDITION_PREFIX))
