"""Truth tables: classifying them, and drawing canalizing ones at any bias."""
