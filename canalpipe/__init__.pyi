from .dataset.loading import load as load
from .errors import InputError as InputError
from .errors import NoteWarning as NoteWarning
from .files import EXAMPLES as EXAMPLES
from .files import SNAKEFILE as SNAKEFILE
from .fitting.fits import Fit as Fit
from .fitting.fits import fit as fit
from .functions.classification import Layer as Layer
from .functions.classification import classify as classify
from .functions.classification import layers as layers
from .functions.formulas import formula as formula
from .functions.measures import c_sensitivity as c_sensitivity
from .functions.measures import collective as collective
from .functions.measures import regulators as regulators
from .functions.sampling import sample as sample
from .models.analysis import Analysis as Analysis
from .models.analysis import analyze as analyze
from .models.network import network as network
from .models.null_models import randomize as randomize
from .theory.counts import count as count
from .theory.counts import count_text as count_text
from .theory.critical import critical_bias as critical_bias
from .theory.means import mean_bias as mean_bias
from .theory.means import mean_c_sensitivity as mean_c_sensitivity
from .theory.means import mean_sensitivity as mean_sensitivity
from .theory.probabilities import probability as probability

__version__: str
