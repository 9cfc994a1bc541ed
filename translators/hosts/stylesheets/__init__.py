"""The stylesheet as a whole: a module with all that it includes and imports."""

from translators.hosts.stylesheets.assembly import Declared, Level, Stylesheet
from translators.hosts.stylesheets.files import ModuleFile, module_file

__all__ = ["Declared", "Level", "ModuleFile", "Stylesheet", "module_file"]
