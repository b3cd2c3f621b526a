from .counts import count as count
from .tables import classify as classify
