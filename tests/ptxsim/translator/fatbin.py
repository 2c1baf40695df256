"""Unpacks one PTX image of a fat binary."""

import ctypes
import struct

from ptx import Unsupported

HEADER = struct.Struct("<4xIQI20xQ8xQ")
LZ4, ZSTD = 0x2000, 0x8000


def ptx_text(image: bytes) -> str:
    header_bytes, padded_bytes, packed_bytes, flags, plain_bytes = HEADER.unpack_from(image)
    payload = image[header_bytes : header_bytes + padded_bytes]
    if flags & (LZ4 | ZSTD):
        plain = ctypes.create_string_buffer(plain_bytes)
        if flags & ZSTD:
            sizes = ctypes.c_size_t(plain_bytes), ctypes.c_size_t(packed_bytes)
            written = ctypes.CDLL("libzstd.so.1").ZSTD_decompress(plain, sizes[0], payload, sizes[1])
        else:
            written = ctypes.CDLL("liblz4.so.1").LZ4_decompress_safe(
                payload, plain, packed_bytes, plain_bytes
            )
        payload = plain.raw[: max(written, 0)]
    if b".version" not in payload:
        raise Unsupported(f"encoding of a fat binary (flags {flags:#x})")
    return payload.rstrip(b"\0").decode("latin-1")
