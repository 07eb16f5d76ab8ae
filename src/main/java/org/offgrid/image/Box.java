package org.offgrid.image;

/** Columns {@code [left, right)} of rows {@code [top, bottom)}, in every plane. Mutable. */
public final class Box {
  public int left;
  public int top;
  public int right;
  public int bottom;

  public Box set(int left, int top, int right, int bottom) {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
    return this;
  }

  public Box set(Box other) {
    return set(other.left, other.top, other.right, other.bottom);
  }

  /** Grows to cover another box. */
  public void cover(Box other) {
    left = Math.min(left, other.left);
    top = Math.min(top, other.top);
    right = Math.max(right, other.right);
    bottom = Math.max(bottom, other.bottom);
  }

  /** Shrinks to what it shares with another box, which may be nothing. */
  public void clip(Box other) {
    left = Math.max(left, other.left);
    top = Math.max(top, other.top);
    right = Math.max(left, Math.min(right, other.right));
    bottom = Math.max(top, Math.min(bottom, other.bottom));
  }

  public int width() {
    return right - left;
  }

  public int height() {
    return bottom - top;
  }

  public int area() {
    return width() * height();
  }

  /** The area of the smallest box that covers both. */
  public int areaWith(Box other) {
    return (Math.max(right, other.right) - Math.min(left, other.left))
        * (Math.max(bottom, other.bottom) - Math.min(top, other.top));
  }

  public boolean overlaps(Box other) {
    return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
  }
}
