"""The packages that only some calls need."""

import importlib
from typing import Any


def require(module: str, purpose: str) -> Any:
    package = module.split(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").split(".")[0] != package:
            raise
        raise ImportError(f"{purpose} needs {package}; install it with 'pip install {package}'") from None
