<configuration>
  <appender name="text" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z', UTC} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>

  <logger name="dev.isobar" level="${ISOBAR_LOG_LEVEL:-INFO}" />
  <!-- See fail-mixed-versions in cluster.conf. -->
  <logger name="org.apache.pekko.util.ManifestInfo" level="ERROR" />
  <!-- Each repeats an error that Isobar reports in its own words. -->
  <logger name="com.zaxxer.hikari" level="ERROR" />
  <logger name="org.flywaydb" level="ERROR" />
  <logger name="org.apache.pekko.io.TcpListener" level="OFF" />

  <root level="WARN">
    <appender-ref ref="text" />
  </root>
</configuration>
