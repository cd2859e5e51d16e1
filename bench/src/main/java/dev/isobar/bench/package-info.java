/** Benchmarks. Each measures its baseline in the same run, on loopback, and stops by itself. */
@NullMarked
package dev.isobar.bench;

import org.jspecify.annotations.NullMarked;
