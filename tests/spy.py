"""Proof that a test reached the code that it is about."""


def spy(monkeypatch, owner, name):
    """Gives a list that gains the function's result whenever it is called."""
    function, results = getattr(owner, name), []

    def watched(*arguments, **options):
        results.append(function(*arguments, **options))
        return results[-1]

    monkeypatch.setattr(owner, name, watched)
    return results
