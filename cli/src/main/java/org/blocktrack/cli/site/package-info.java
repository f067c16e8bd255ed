/** The files of a study: the one that all sites share, and a site's own record. */
@NullMarked
package org.blocktrack.cli.site;

import org.jspecify.annotations.NullMarked;
