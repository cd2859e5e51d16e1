package dev.isobar.api;

import com.typesafe.config.Config;
import dev.isobar.actors.Failures;
import dev.isobar.api.http.Router;
import dev.isobar.core.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.ConnectionContext;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.apache.pekko.http.javadsl.ServerBuilder;

/** Opens the HTTP port, with TLS if a key is configured. It closes first when the node shuts down. */
final class HttpListener {
    private static final Duration DRAIN = Duration.ofSeconds(2);

    private HttpListener() {}

    static URI bind(ActorSystem<?> system, Router router, Config http, int port) {
        String host = http.getString("host");
        boolean secure = !http.getString("tls.key-store").isBlank();
        ServerBuilder builder = Http.get(system).newServerAt(host, port);
        try {
            ServerBinding binding = (secure
                            ? builder.enableHttps(ConnectionContext.httpsServer(tls(http.getConfig("tls"))))
                            : builder)
                    .bind(router::handle)
                    .toCompletableFuture()
                    .join();
            binding.addToCoordinatedShutdown(DRAIN, system);
            return URI.create((secure ? "https://" : "http://") + (host.contains(":") ? "[" + host + "]" : host) + ":"
                    + binding.localAddress().getPort());
        } catch (CompletionException e) {
            throw new BadInputException(
                    "Cannot listen on " + host + ":" + port + " (" + Failures.message(e)
                            + "). Choose another port with --port",
                    e);
        }
    }

    private static SSLContext tls(Config tls) {
        char[] password = tls.getString("password").toCharArray();
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(KeyStore.getInstance(Path.of(tls.getString("key-store")).toFile(), password), password);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return context;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new BadInputException(
                    "Cannot read the key in " + tls.getString("key-store") + " (" + e.getMessage()
                            + "). Check ISOBAR_TLS_KEY_STORE and ISOBAR_TLS_PASSWORD",
                    e);
        }
    }
}
