package dev.isobar.api;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.Layout;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isobar.actors.Json;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs to stderr, as text or, with {@code ISOBAR_LOG_FORMAT=json}, one JSON object a line. It is code because reading
 * Logback's XML would add half a second to every command; {@code -Dlogback.configurationFile} still replaces it.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
    /** These repeat errors that Isobar reports in its own words, or warn of what conf/cluster.conf explains. */
    private static final List<String> SILENCED = List.of(
            "com.zaxxer.hikari",
            "org.flywaydb",
            // It also quotes the addresses of requests, which can hold an account id or a key.
            "org.apache.pekko.http.impl.engine.client",
            "org.apache.pekko.io.TcpListener",
            "org.apache.pekko.util.ManifestInfo");

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        if (System.getProperty("logback.configurationFile") != null) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        Layout<ILoggingEvent> layout =
                "json".equalsIgnoreCase(System.getenv("ISOBAR_LOG_FORMAT")) ? new JsonLines() : text();
        layout.setContext(context);
        layout.start();
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setLayout(layout);
        encoder.setCharset(StandardCharsets.UTF_8);
        ConsoleAppender<ILoggingEvent> stderr = new ConsoleAppender<>();
        stderr.setContext(context);
        stderr.setTarget("System.err");
        stderr.setEncoder(encoder);
        stderr.start();

        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(stderr);
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
        context.getLogger("dev.isobar").setLevel(Level.toLevel(System.getenv("ISOBAR_LOG_LEVEL"), Level.INFO));
        SILENCED.forEach(name -> context.getLogger(name).setLevel(Level.OFF));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** For a command whose output the log would bury. A level that the user has chosen stands. */
    public static void showOnlyErrors() {
        if (System.getenv("ISOBAR_LOG_LEVEL") == null
                && System.getProperty("logback.configurationFile") == null
                && LoggerFactory.getILoggerFactory() instanceof LoggerContext context) {
            context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.ERROR);
            context.getLogger("dev.isobar").setLevel(Level.ERROR);
        }
    }

    /** A message can quote a user's text, which must not be able to start a line of its own. */
    private static PatternLayout text() {
        PatternLayout layout = new PatternLayout();
        layout.setPattern(
                "%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z', UTC} %-5level %logger{0}: %replace(%msg){'\\p{Cc}+', ' '}%n");
        return layout;
    }

    static final class JsonLines extends LayoutBase<ILoggingEvent> {
        @Override
        public String doLayout(ILoggingEvent event) {
            ObjectNode line = Json.object()
                    .put("time", event.getInstant().toString())
                    .put("level", event.getLevel().toString().toLowerCase(Locale.ROOT))
                    .put("logger", event.getLoggerName())
                    .put("message", event.getFormattedMessage());
            if (event.getThrowableProxy() != null) {
                line.put("exception", ThrowableProxyUtil.asString(event.getThrowableProxy()));
            }
            return line + "\n";
        }
    }
}
