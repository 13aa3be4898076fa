"""fishref's version. Raise it after each release, so that no two releases share one."""

__version__ = "0.3.0"
