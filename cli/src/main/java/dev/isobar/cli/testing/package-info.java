/** Runs {@code *.test.ts} files against the scenario kit, for {@code isobar test}. See docs/testing.md. */
@NullMarked
package dev.isobar.cli.testing;

import org.jspecify.annotations.NullMarked;
