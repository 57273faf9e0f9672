FROM rust:1-bookworm AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry \
    --mount=type=cache,target=/source/target \
    cargo install --locked --path scorer-server --root /built

FROM debian:bookworm-slim
# Debian drops old versions from its mirrors, so pinning one would break the build.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 kinesic \
    && useradd --uid 10001 --gid kinesic --home-dir /var/lib/kinesic --no-log-init kinesic \
    && install -d -m 0700 -o kinesic -g kinesic /var/lib/kinesic
COPY --from=build /built/bin/kinesic /usr/local/bin/kinesic

# The SQLite file and the IP data go in the working folder, by default.
ENV KINESIC_LISTEN=0.0.0.0:8080 \
    KINESIC_KEY_FILE=/var/lib/kinesic/kinesic.db.key
WORKDIR /var/lib/kinesic
VOLUME /var/lib/kinesic
USER 10001:10001
EXPOSE 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["kinesic"]
CMD ["serve"]
