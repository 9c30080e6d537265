package net.imagej.space;

/** Stands in for ImageJ2's interface of that name, which Maven Central lacks. */
public interface AnnotatedSpace<A> {
  A axis(int dimension);
}
