package org.blocktrack.model.internal.data;

import java.util.List;
import org.blocktrack.model.internal.rows.Label;

/** How a file's labels become classes, which count from 0. */
public sealed interface ClassLabels permits LabelMapping, ClassList {
  /** The label that is printed for each class. */
  List<Label> names();

  /** The labels that training had. */
  List<Label> known();

  /** The label that samples hold for a file's label. */
  double stored(Label label);

  /** The class of a label that samples hold. */
  int classOf(double stored);
}
