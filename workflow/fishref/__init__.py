"""From a stock assessment to reference points, projections and an MSE.

`__init__.pyi` lists the public names. They load on first use, so the workflow starts quickly.
The examples in their docstrings go on from the manual's page on Python, with `numpy` as `np`.
"""

import lazy_loader

from fishref import moved
from fishref.version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
moved.install()
