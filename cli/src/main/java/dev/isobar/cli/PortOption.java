package dev.isobar.cli;

import dev.isobar.core.BadInputException;
import picocli.CommandLine.Option;

final class PortOption {
    private static final int MAX_PORT = 65_535;

    @Option(names = "--port", paramLabel = "N", description = "The HTTP port; 0 takes any free one (default: 8080).")
    private int port = 8080;

    int value() {
        if (port < 0 || port > MAX_PORT) {
            throw new BadInputException("--port must be from 0 to " + MAX_PORT + ", and is " + port);
        }
        return port;
    }
}
