/* For NVRTC, which has memcpy built in. */
