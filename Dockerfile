# web/dist is committed, so the build needs no Node.
FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY . .
ARG TARGETOS TARGETARCH
ARG VERSION=dev
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build \
    GOOS=$TARGETOS GOARCH=$TARGETARCH make build example VERSION=$VERSION
RUN mkdir -p /folders/data /folders/tmp

# The example app, for docker-compose.yml.
FROM scratch AS notes
COPY --from=build /src/bin/notes /notes
USER 65532:65532
ENTRYPOINT ["/notes", "--listen", ":3000"]

FROM scratch AS stagedoor
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /folders/ /
COPY --from=build /src/bin/stagedoor /usr/local/bin/stagedoor
USER 65532:65532
# Variables, not flags, so that the health check and `docker exec` see them too.
ENV STAGEDOOR_LISTEN=:8080 STAGEDOOR_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["stagedoor", "health"]
ENTRYPOINT ["stagedoor"]
CMD ["serve"]
