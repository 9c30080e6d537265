/** Restoration ops on ImgLib2 images. */
package limpid;
