/** Restoration ops on ImgLib2 images. Start at {@link limpid.Limpid}. */
package limpid;
