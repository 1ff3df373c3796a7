from clirsearch.testing import check_pruner


def test_it_conforms():
    check_pruner("nucleus")
