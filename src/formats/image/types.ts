export type ImageFormat = 'PNG' | 'JPEG' | 'TGA' | 'TIFF' | 'BMP' | 'DDS' | 'EXR' | 'HDR' | 'PSD';

/** What a header says about its pixels. Each is null where the header does not establish it. */
export interface PixelFormat {
  /**
   * Bits of the widest colour channel, once decoded: a palette counts by its entries, block
   * compression and RGBE by the values that they expand to.
   */
  bitDepth: number | null;
  /** Whether it has an alpha channel or a transparent colour, even if no pixel uses it. */
  hasAlpha: boolean | null;
  /** Whether its samples can go past white: floating-point, RGBE or LogLuv. */
  highDynamicRange: boolean | null;
}

export interface ImageProperties extends PixelFormat {
  width: number;
  /** Null only in a JPEG that gives it after its pixels. */
  height: number | null;
}

export interface ImageHeader extends ImageProperties {
  /** By the bytes, whatever the name says. BigTIFF is TIFF, and PSB is PSD. */
  format: ImageFormat;
}
