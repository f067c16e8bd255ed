/** A program that applies a saved model. */
module org.example.scoring {
  requires org.blocktrack.model;
}
