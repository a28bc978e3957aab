# From the root of the repository: docker build -f deploy/Dockerfile -t gfl .
FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY .editorconfig global.json Directory.*.props ./
COPY src src
RUN dotnet publish src/Cli -c Release -o /opt/gfl

FROM ubuntu:24.04
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates aspnetcore-runtime-10.0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1654 --home-dir /data --create-home gfl
COPY --from=build /opt/gfl /opt/gfl
ENV PATH=/opt/gfl:$PATH
USER 1654
WORKDIR /data
EXPOSE 11111 30000
ENTRYPOINT ["gfl"]
CMD ["silo"]
