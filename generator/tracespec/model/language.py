"""`Model`, which gathers the declarations of every form."""

from .declarations.properties import PropertyDeclarations
from .declarations.quantities import QuantityDeclarations
from .declarations.results import ResultDeclarations
from .declarations.wording import WordingDeclarations
from .forms.catalogue import CatalogueDeclarations
from .forms.chart import ChartDeclarations
from .forms.curve import CurveDeclarations
from .forms.definition import DefinitionDeclarations
from .forms.differential import ProblemDeclarations
from .forms.event import EventDeclarations
from .forms.indexed import IndexDeclarations
from .forms.interpolation_declarations import InterpolationDeclarations
from .forms.iteration import IterationDeclarations
from .forms.margin import MarginDeclarations
from .forms.method import MethodDeclarations
from .forms.root import RootDeclarations
from .forms.sampling import SamplingDeclarations
from .forms.search import SearchDeclarations
from .forms.variant import VariantDeclarations
from .using import UseDeclarations


class Model(
    WordingDeclarations,
    QuantityDeclarations,
    ResultDeclarations,
    PropertyDeclarations,
    CatalogueDeclarations,
    ChartDeclarations,
    CurveDeclarations,
    EventDeclarations,
    ProblemDeclarations,
    RootDeclarations,
    DefinitionDeclarations,
    MarginDeclarations,
    IndexDeclarations,
    InterpolationDeclarations,
    IterationDeclarations,
    MethodDeclarations,
    SamplingDeclarations,
    SearchDeclarations,
    VariantDeclarations,
    UseDeclarations,
):
    """One scientific model. `name` is its package's, and `purpose` says in a sentence what it does.

    In all of its prose, `{name}` is a checked reference to a symbol, a label or a cited work.
    """
