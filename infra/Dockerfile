# Build from the repository's root: docker build -f infra/Dockerfile -t vetel .
FROM python:3.11-slim-bookworm AS build
COPY pyproject.toml README.md LICENSE /source/
COPY assistant /source/assistant
COPY models /source/models
COPY phrasebooks /source/phrasebooks
# For learning voices, build with --build-arg EXTRAS=[adapt].
ARG EXTRAS=""
RUN python -m venv /opt/vetel && /opt/vetel/bin/pip install --no-cache-dir "/source$EXTRAS"

FROM python:3.11-slim-bookworm
# Some builds of the Vosk library link to libatomic.
RUN apt-get update && apt-get install -y --no-install-recommends libatomic1 && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 vetel && install -d -o vetel -m 700 /data /second-model
COPY --from=build /opt/vetel /opt/vetel
ENV PATH=/opt/vetel/bin:$PATH VETEL_SECOND_MODEL=/second-model
USER vetel
VOLUME /data /second-model
EXPOSE 8080
ENTRYPOINT ["vetel"]
CMD ["serve", "--line", "redics-zalaegerszeg", "--data", "/data", "--host", "0.0.0.0"]
