/* For NVRTC, which has bool built in. */
