"""The refusals. Each message names the item, the cause and the cure."""


class SlabError(Exception):
    """Base of every error that Slabwright raises on purpose."""


class ModelError(SlabError):
    """The description of the floor is wrong or incomplete."""


class RequestError(SlabError):
    """A call asked for something that the floor or its result does not have."""


class MeshError(SlabError):
    """The floor could not be meshed."""


class AnalysisError(SlabError):
    """The analysis has no answer that can be trusted."""


class MechanismError(AnalysisError):
    """The floor, or a part of it, can move without straining."""


class NotApplicableError(SlabError):
    """The floor is outside the conditions of the method that was asked for."""


class OutputError(SlabError):
    """A picture or a file could not be made."""


class ShadowError(SlabError, ImportError):
    """A user's file has the name of one of our packages."""
