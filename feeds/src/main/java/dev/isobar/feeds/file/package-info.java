/** Opens users' data files however they were compressed and encoded. */
@NullMarked
package dev.isobar.feeds.file;

import org.jspecify.annotations.NullMarked;
