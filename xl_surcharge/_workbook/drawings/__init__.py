"""The package's drawings. Each is a scatter chart of lines and labels that follows the inputs."""

from .ground import DrawnSoil
from .loads import DrawnLoads
from .plan import draw_plan
from .pressures import Curve
from .section import draw_section
from .sketches import Sketches, draw_sketches

__all__ = ["Curve", "DrawnLoads", "DrawnSoil", "Sketches", "draw_plan", "draw_section", "draw_sketches"]
