# Builds from the source, so that the native transpiler matches the image's platform.
FROM maven:3-eclipse-temurin-25 AS build
COPY . /source
RUN mvn -B -q -f /source/pom.xml -pl cli -am -Dmaven.test.skip package \
  && mkdir /opt/isobar \
  && tar -xzf /source/target/isobar-*.tar.gz -C /opt/isobar --strip-components=1

# A JDK, not a JRE: the Graal compiler replaces one of its modules.
FROM eclipse-temurin:25-jdk
COPY --from=build /opt/isobar /opt/isobar
RUN useradd --system --uid 10001 --create-home isobar && install -d -o isobar /data
USER 10001
ENV ISOBAR_HOST=0.0.0.0
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["/opt/isobar/bin/isobar"]
CMD ["serve", "--data", "/data"]
