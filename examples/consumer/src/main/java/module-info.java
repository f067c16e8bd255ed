/** A program that embeds the kernel. */
module org.example.consumer {
  requires org.blocktrack;
}
