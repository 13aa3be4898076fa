from matplotlib.figure import Figure


def arrange(figure: Figure) -> None:
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    ConstrainedLayoutEngine().execute(figure)
