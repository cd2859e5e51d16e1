@NullMarked
package dev.isobar.feeds.polymarket.stream;

import org.jspecify.annotations.NullMarked;
