/** Sessions, orders, fills and markets as the JSON that the API shows. */
@NullMarked
package dev.isobar.actors.view;

import org.jspecify.annotations.NullMarked;
