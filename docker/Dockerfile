# Official Neo4j with Python, mincut and its plugin. Build it from the top of the checkout:
#   docker build --file docker/Dockerfile --tag neo4j-mincut .
ARG NEO4J_VERSION=5.26.30

# The images on Debian trixie have a JDK, and a Python that is new enough.
FROM neo4j:${NEO4J_VERSION}-community-trixie AS base
RUN apt-get update \
    && apt-get install --yes --no-install-recommends python3 \
    && rm -rf /var/lib/apt/lists/*
# Kernels for this builder's own processor would be compiled again on any other.
ENV NUMBA_CPU_NAME=generic

FROM base AS build
RUN apt-get update && apt-get install --yes --no-install-recommends python3-venv
COPY . /source
RUN PIP_CONSTRAINT=/source/constraints.txt \
    sh /source/docker/install.sh /source /opt/mincut "$NEO4J_HOME" --run-as neo4j

FROM base
COPY --from=build /opt/mincut /opt/mincut
COPY --from=build --chown=neo4j:neo4j ${NEO4J_HOME}/plugins ${NEO4J_HOME}/plugins
RUN ln -s /opt/mincut/bin/mincut /usr/local/bin/mincut
# The command shares the worker's kernels. The base image's folder for the process id, /run, is root's alone.
ENV MINCUT_CACHE=${NEO4J_HOME}/plugins/mincut-cache \
    NEO4J_server_directories_run=${NEO4J_HOME}/run
USER neo4j
