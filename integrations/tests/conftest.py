import pytest

import cluster


@pytest.fixture(scope="session")
def postgres():
    with cluster.start() as started:
        yield started


@pytest.fixture
def registry(postgres):
    """The name of a new database with the page's schema."""
    return postgres.new_database(cluster.PAGE.all("sql")[0])


@pytest.fixture
def db(postgres, registry):
    with postgres.connect(registry) as connection:
        yield connection
