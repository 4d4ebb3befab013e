# The program on Debian 13, or with --build-arg RELEASE=12 on Debian 12. This file is untried.
#
#   docker build -t dealdd .
#   docker run --rm -v "$PWD":/data dealdd -n 2 my.prm
ARG RELEASE=13
FROM debian:${RELEASE}

COPY scripts/packages.txt /tmp/packages.txt
RUN apt-get update \
  && DEBIAN_FRONTEND=noninteractive xargs apt-get install -y --no-install-recommends \
    </tmp/packages.txt \
  && rm -rf /var/lib/apt/lists/*

COPY . /opt/dealdd
RUN CCACHE_DISABLE=1 /opt/dealdd/scripts/run -n 1 --version

WORKDIR /data
ENTRYPOINT ["/opt/dealdd/scripts/run"]
