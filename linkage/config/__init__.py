"""The config file, and the command socket that is found from it."""

from linkage.config.loader import load_config, parse_config
from linkage.config.model import Address, Config, Login, allows

__all__ = ["Address", "Config", "Login", "allows", "load_config", "parse_config"]
