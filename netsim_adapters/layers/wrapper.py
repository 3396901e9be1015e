"""The base of layers that sit on top of any channel model."""

from abc import abstractmethod

from netsim_adapters.interface import NetworkSimulator, Result, Step


class Wrapper(NetworkSimulator):
    """Changes a step on its way down to the inner model, and the result on its way up."""

    def __init__(self, inner: NetworkSimulator) -> None:
        self.inner = inner
        self.version = inner.version

    @abstractmethod
    def _down(self, step: Step) -> Step: ...

    @abstractmethod
    def _up(self, result: Result) -> Result: ...

    def advance(self, step: Step) -> Result:
        return self._up(self.inner.advance(self._down(step)))

    def begin(self, step: Step) -> None:
        self.inner.begin(self._down(step))

    def finish(self) -> Result:
        return self._up(self.inner.finish())

    def close(self) -> None:
        self.inner.close()
