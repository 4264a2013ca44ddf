"""The image of docker/, built and run through testcontainers. Only MINCUT_TEST_DOCKER turns it on."""

import contextlib
import os
import secrets
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]


def is_wanted():
    """A client on the PATH does not mean that there is an engine, or that the tests may use it."""
    return os.environ.get("MINCUT_TEST_DOCKER", "0") not in ("", "0")


def variables(settings):
    """Settings as the image takes them. Java's options share one variable, and so are left out."""
    pairs = (setting.split("=", 1) for setting in settings if not setting.startswith("server.jvm."))
    return {f"NEO4J_{name.replace('_', '__').replace('.', '_')}": value for name, value in pairs}


@contextlib.contextmanager
def running(version, settings):
    from testcontainers.community.neo4j import Neo4jContainer
    from testcontainers.core.image import DockerImage

    tag, arguments = f"neo4j-mincut-test:{version}", {"NEO4J_VERSION": version}
    # The image stays, so that the next run reuses its layers.
    with DockerImage(
        CHECKOUT, tag=tag, clean_up=False, dockerfile_path="docker/Dockerfile", buildargs=arguments
    ):
        container = Neo4jContainer(tag, username="neo4j", password=secrets.token_hex(16))
        with container.with_envs(**variables(settings)):
            yield container
