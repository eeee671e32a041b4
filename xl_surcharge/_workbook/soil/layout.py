"""The soil pages' titles and defined names."""

from ..._core.soil.model import SETTINGS
from ..._formulas.expression import Expr

INPUTS = "Soil"
PRESSURES = "Soil pressures"
WORKING = "Soil working"

POINTS_ACROSS = 10
# Under the layers, a row with no number and no more filled cells than this is a note.
MOST_CELLS_OF_A_NOTE = 2
# The package fixes the units, and AcceptWarnings is for worksheet functions.
SHEET_SETTINGS = tuple(name for name in SETTINGS if name not in ("Units", "AcceptWarnings"))

LAYER_TABLE = Expr("LayerTable", is_array=True)
BELOW_LAYER_TABLE = Expr("BelowLayerTable", is_array=True)
# The table with the row on each side of it, which is what grows when a row is inserted at its very edge.
LAYER_AREA = Expr("LayerArea", is_array=True)
SETTINGS_TABLE = Expr("SoilSettings", is_array=True)
PORE_TABLE = Expr("PoreProfile", is_array=True)
GROUND_TABLE = Expr("GroundTable", is_array=True)
BELOW_GROUND_TABLE = Expr("BelowGroundTable", is_array=True)

# Whether any layer is typed.
HAS_SOIL = Expr("SoilIsGiven")
# What is wrong with the inputs. SoilProblem also tells of a lack of room, and of values that are stale.
FAULT = Expr("SoilFault")
# There is soil, and no fault.
IS_SOUND = Expr("SoilIsSound")
# The surcharge is GEO4's; it then curves between the table's rows; and less pressure is the safe side.
IS_GEO4 = Expr("SoilTakesGeo4")
IS_CURVED = Expr("SoilSurchargeIsCurved")
RESISTS = Expr("SoilResists")
# What to type for a uniform load's K, or "". It holds while the loads have a problem.
K_ADVICE = Expr("SoilKAdvice")
# How many lines the text takes, without the trapezoids.
LINES_NEEDED = Expr("SoilLinesNeeded")
DEPTHS = Expr("SoilDepths", is_array=True)
# Each has four names, such as EarthPressure, EarthForce, EarthDepth and EarthMoment.
PARTS = ("Earth", "Water", "Surcharge", "Total")
