package dev.isobar.cli;

import dev.isobar.api.auth.Caller;
import picocli.CommandLine.Option;

final class UserOption {
    @Option(
            names = "--user",
            paramLabel = "NAME",
            description = "Whose private strategies to look in (default: admin).")
    private String name = Caller.FIRST_USER;

    String name() {
        return name;
    }
}
