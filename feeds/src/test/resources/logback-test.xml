<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger{0} %msg%n</pattern>
    </encoder>
  </appender>
  <!-- The tests cause faults on purpose, and each is a warning. -->
  <root level="ERROR">
    <appender-ref ref="stderr" />
  </root>
</configuration>
