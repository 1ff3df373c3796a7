"""Line charts."""

from collections.abc import Mapping
from pathlib import Path

from clirsearch.errors import ConfigError, import_extra
from clirsearch.files.output import replacing


def check_chart(path: Path) -> None:
    """Fail before the work if the chart could not be drawn after it."""
    import_extra("matplotlib", "eval")
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ConfigError(f"{path}: a chart's name must end in .png, .svg or .pdf")


def draw_lines(path: Path, lines: Mapping[str, Mapping[int, float]], x: str, y: str) -> None:
    check_chart(path)
    figure = import_extra("matplotlib.figure", "eval").Figure((7, 4.2), layout="constrained")
    axes = figure.subplots()
    for label, points in lines.items():
        axes.plot(list(points), list(points.values()), ".-", label=label.replace("$", r"\$"))
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    axes.legend()
    with replacing(path) as draft:
        figure.savefig(draft, format=path.suffix[1:].lower(), dpi=110)
