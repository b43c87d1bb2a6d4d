;; The symbol loop of LZMA, for large xz files. src/formats/lzma-decoder.ts is the same algorithm in TypeScript, and is
;; the one to read first. `npm run assemble` turns this file into src/formats/lzma-code.ts.
;;
;; A macro is pasted wherever its name stands in brackets. Macros work on the locals of `decode`, which is how the range
;; decoder stays in registers.

;; Where each group of 16-bit probabilities starts in memory. The caller places the input and the window behind them.
(macro IS_MATCH (i32.const 0))
(macro IS_LONG_REPEAT (i32.const 384))
(macro IS_REPEAT (i32.const 768))
(macro IS_OLDER_REPEAT (i32.const 792))
(macro DISTANCE_SLOT (i32.const 864))
(macro DISTANCE_BITS (i32.const 1376))
(macro DISTANCE_ALIGN (i32.const 1632))
(macro MATCH_LENGTH (i32.const 1664))
(macro REPEAT_LENGTH (i32.const 2692))
(macro LITERAL (i32.const 3720))
(macro WINDOW (i32.const 196608))

;; Keeps at least 24 bits in the range.
(macro refill
  (if (i32.lt_u (local.get $range) (i32.const 0x1000000)) (then
    (local.set $range (i32.shl (local.get $range) (i32.const 8)))
    (local.set $code (i32.or (i32.shl (local.get $code) (i32.const 8)) (i32.load8_u (local.get $input))))
    (local.set $input (i32.add (local.get $input) (i32.const 1))))))

;; Decodes $bit with the probability at $context, and learns from it. It has no branch on the bit, which is hard to predict.
(macro bit
  (local.set $chance (i32.load16_u (local.get $context)))
  (local.set $bound (i32.mul (i32.shr_u (local.get $range) (i32.const 11)) (local.get $chance)))
  (local.set $bit (i32.ge_u (local.get $code) (local.get $bound)))
  (local.set $range (select (i32.sub (local.get $range) (local.get $bound)) (local.get $bound)
    (i32.ge_u (local.get $code) (local.get $bound))))
  (local.set $code (select (i32.sub (local.get $code) (local.get $bound)) (local.get $code)
    (i32.ge_u (local.get $code) (local.get $bound))))
  (i32.store16 (local.get $context) (i32.sub (local.get $chance) (i32.shr_s
    (i32.sub (local.get $chance) (i32.and (i32.sub (local.get $bit) (i32.const 1)) (i32.const 2017)))
    (i32.const 5))))
  (refill))

;; As `bit`, where the caller branches anyway. It takes the context from the stack, and leaves the bit there.
(macro choice
  (local.set $chance (i32.load16_u (local.tee $context)))
  (local.set $bound (i32.mul (i32.shr_u (local.get $range) (i32.const 11)) (local.get $chance)))
  (if (result i32) (i32.lt_u (local.get $code) (local.get $bound))
    (then
      (local.set $range (local.get $bound))
      (i32.store16 (local.get $context)
        (i32.add (local.get $chance) (i32.shr_u (i32.sub (i32.const 2048) (local.get $chance)) (i32.const 5))))
      (refill)
      (i32.const 0))
    (else
      (local.set $range (i32.sub (local.get $range) (local.get $bound)))
      (local.set $code (i32.sub (local.get $code) (local.get $bound)))
      (i32.store16 (local.get $context) (i32.sub (local.get $chance) (i32.shr_u (local.get $chance) (i32.const 5))))
      (refill)
      (i32.const 1))))

(macro descend (local.set $node (i32.add (i32.shl (local.get $node) (i32.const 1)) (local.get $bit))))

;; One step down from $node in the tree of contexts at $tree.
(macro step
  (local.set $context (i32.add (local.get $tree) (i32.shl (local.get $node) (i32.const 1))))
  (bit)
  (descend))

(macro three-steps (step) (step) (step))
(macro eight-steps (three-steps) (three-steps) (step) (step))

;; A step in a literal after a match. $agrees is 256 while the bits have been those of $guide, and 0 from then on.
(macro guided-step
  (local.set $guide (i32.shl (local.get $guide) (i32.const 1)))
  (local.set $expected (i32.and (local.get $guide) (local.get $agrees)))
  (local.set $context (i32.add (local.get $tree)
    (i32.shl (i32.add (i32.add (local.get $agrees) (local.get $expected)) (local.get $node)) (i32.const 1))))
  (bit)
  (descend)
  (local.set $agrees (i32.and (local.get $agrees) (i32.xor (local.get $expected) (i32.sub (local.get $bit) (i32.const 1))))))

;; Sets $from to the place in the window that lies the newest distance back.
(macro look-back
  (local.set $from (i32.sub (i32.sub (local.get $position) (global.get $distance0)) (i32.const 1)))
  (if (i32.lt_s (local.get $from) (i32.const 0)) (then (local.set $from (i32.add (local.get $from) (global.get $size))))))

(macro position-state (i32.and (local.get $position) (global.get $positionMask)))
(macro by-state (i32.shl (global.get $state) (i32.const 1)))
(macro by-state-and-position (i32.shl (i32.add (i32.shl (global.get $state) (i32.const 4)) (position-state)) (i32.const 1)))
(macro follows-literal (i32.lt_u (global.get $state) (i32.const 7)))

(macro literal
  ;; The caller keeps the byte before the window equal to the last one in it.
  (local.set $tree (i32.add (LITERAL) (i32.mul (i32.const 0x600) (i32.add
    (i32.shl (i32.and (local.get $position) (global.get $literalPositionMask)) (global.get $contextBits))
    (i32.shr_u (i32.load8_u (i32.add (i32.sub (WINDOW) (i32.const 1)) (local.get $position)))
      (i32.sub (i32.const 8) (global.get $contextBits)))))))
  (local.set $node (i32.const 1))
  (if (follows-literal)
    (then
      (eight-steps)
      (global.set $state (select (i32.const 0) (i32.sub (global.get $state) (i32.const 3)) (i32.lt_u (global.get $state) (i32.const 4)))))
    (else
      (look-back)
      (local.set $guide (i32.load8_u (i32.add (WINDOW) (local.get $from))))
      (local.set $agrees (i32.const 256))
      (guided-step) (guided-step) (guided-step) (guided-step) (guided-step) (guided-step) (guided-step) (guided-step)
      (global.set $state (i32.sub (global.get $state) (select (i32.const 3) (i32.const 6) (i32.lt_u (global.get $state) (i32.const 10)))))))
  (i32.store8 (i32.add (WINDOW) (local.get $position)) (local.get $node))
  (local.set $position (i32.add (local.get $position) (i32.const 1))))

;; Sets $length. At $tree lie two choices, then 16 trees for short lengths, 16 for middle ones and one for long ones.
(macro length
  (local.set $node (i32.const 1))
  (block $decoded
    (local.get $tree)
    (choice)
    (if
      (then
        (i32.add (local.get $tree) (i32.const 2))
        (choice)
        (if (then
          (local.set $tree (i32.add (local.get $tree) (i32.const 516)))
          (eight-steps)
          (local.set $length (i32.sub (local.get $node) (i32.const 238)))
          (br $decoded)))
        (local.set $tree (i32.add (local.get $tree) (i32.const 256)))
        (local.set $length (i32.const 2)))
      (else (local.set $length (i32.const -6))))
    (local.set $tree (i32.add (i32.add (local.get $tree) (i32.const 4)) (i32.shl (position-state) (i32.const 4))))
    (three-steps)
    (local.set $length (i32.add (local.get $length) (local.get $node)))))

;; A step that adds the next higher of the low bits to $distance.
(macro low-bit
  (step)
  (local.set $distance (i32.or (local.get $distance) (i32.shl (local.get $bit) (local.get $shift))))
  (local.set $shift (i32.add (local.get $shift) (i32.const 1))))

;; Appends to $distance a bit whose values are equally likely.
(macro even-bit
  (local.set $range (i32.shr_u (local.get $range) (i32.const 1)))
  (local.set $code (i32.sub (local.get $code) (local.get $range)))
  (local.set $bit (i32.shr_s (local.get $code) (i32.const 31)))
  (local.set $code (i32.add (local.get $code) (i32.and (local.get $range) (local.get $bit))))
  (local.set $distance (i32.add (i32.shl (local.get $distance) (i32.const 1)) (i32.add (local.get $bit) (i32.const 1))))
  (refill))

;; Sets $distance, less one. Its slot gives the two highest bits and the number of the others.
(macro distance
  (local.set $tree (i32.add (DISTANCE_SLOT) (i32.shl
    (select (i32.sub (local.get $length) (i32.const 2)) (i32.const 3) (i32.lt_u (local.get $length) (i32.const 5)))
    (i32.const 7))))
  (local.set $node (i32.const 1))
  (three-steps) (three-steps)
  (local.set $distance (local.tee $slot (i32.sub (local.get $node) (i32.const 64))))
  (if (i32.ge_u (local.get $slot) (i32.const 4)) (then
    (local.set $bits (i32.sub (i32.shr_u (local.get $slot) (i32.const 1)) (i32.const 1)))
    (local.set $distance (i32.or (i32.const 2) (i32.and (local.get $slot) (i32.const 1))))
    (local.set $node (i32.const 1))
    (local.set $shift (i32.const 0))
    (if (i32.lt_u (local.get $slot) (i32.const 14))
      (then
        (local.set $distance (i32.shl (local.get $distance) (local.get $bits)))
        (local.set $tree (i32.add (DISTANCE_BITS) (i32.shl (i32.sub (local.get $distance) (local.get $slot)) (i32.const 1))))
        (loop $low (low-bit) (br_if $low (i32.lt_u (local.get $shift) (local.get $bits)))))
      (else
        (loop $middle
          (even-bit)
          (br_if $middle (i32.gt_u (local.tee $bits (i32.sub (local.get $bits) (i32.const 1))) (i32.const 4))))
        (local.set $distance (i32.shl (local.get $distance) (i32.const 4)))
        (local.set $tree (DISTANCE_ALIGN))
        (low-bit) (low-bit) (low-bit) (low-bit))))))

;; Moves the one of the three older distances that the input names to the front.
(macro older-distance
  (local.set $distance (global.get $distance1))
  (i32.add (i32.add (IS_OLDER_REPEAT) (i32.const 24)) (by-state))
  (choice)
  (if (then
    (local.set $distance (global.get $distance2))
    (i32.add (i32.add (IS_OLDER_REPEAT) (i32.const 48)) (by-state))
    (choice)
    (if (then
      (local.set $distance (global.get $distance3))
      (global.set $distance3 (global.get $distance2))))
    (global.set $distance2 (global.get $distance1))))
  (global.set $distance1 (global.get $distance0))
  (global.set $distance0 (local.get $distance)))

;; Sets $length and $distance0.
(macro match
  (block $known
    (i32.add (IS_REPEAT) (by-state))
    (choice)
    (if (i32.eqz) (then
      (global.set $state (select (i32.const 7) (i32.const 10) (follows-literal)))
      (local.set $tree (MATCH_LENGTH))
      (length)
      (distance)
      (global.set $distance3 (global.get $distance2))
      (global.set $distance2 (global.get $distance1))
      (global.set $distance1 (global.get $distance0))
      (global.set $distance0 (local.get $distance))
      (br $known)))
    (i32.add (IS_OLDER_REPEAT) (by-state))
    (choice)
    (if
      (then (older-distance))
      (else
        (i32.add (IS_LONG_REPEAT) (by-state-and-position))
        (choice)
        (if (i32.eqz) (then
          (global.set $state (select (i32.const 9) (i32.const 11) (follows-literal)))
          (local.set $length (i32.const 1))
          (br $known)))))
    (global.set $state (select (i32.const 8) (i32.const 11) (follows-literal)))
    (local.set $tree (REPEAT_LENGTH))
    (length)))

;; Copies as much of the match as fits before $end, and leaves the rest in $length. It may write 15 bytes too many.
(macro copy
  (look-back)
  (local.set $stop (i32.add (local.get $position) (local.get $length)))
  (local.set $length (i32.const 0))
  (if (i32.gt_u (local.get $stop) (local.get $end)) (then
    (local.set $length (i32.sub (local.get $stop) (local.get $end)))
    (local.set $stop (local.get $end))))
  (if (i32.and
      (i32.ge_u (global.get $distance0) (i32.const 15))
      (i32.le_u (i32.add (local.get $from) (i32.sub (local.get $stop) (local.get $position))) (global.get $size)))
    (then (loop $wide
      (v128.store (i32.add (WINDOW) (local.get $position)) (v128.load (i32.add (WINDOW) (local.get $from))))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (br_if $wide (i32.lt_u (local.tee $position (i32.add (local.get $position) (i32.const 16))) (local.get $stop)))))
    (else (loop $narrow
      (i32.store8 (i32.add (WINDOW) (local.get $position)) (i32.load8_u (i32.add (WINDOW) (local.get $from))))
      (if (i32.eq (local.tee $from (i32.add (local.get $from) (i32.const 1))) (global.get $size))
        (then (local.set $from (i32.const 0))))
      (br_if $narrow (i32.lt_u (local.tee $position (i32.add (local.get $position) (i32.const 1))) (local.get $stop))))))
  (local.set $position (local.get $stop)))

(module
  (import "host" "memory" (memory 1))
  ;; That of the circular window, which exceeds the dictionary by more than a copy writes too many.
  (import "host" "size" (global $size i32))
  (import "host" "dictionarySize" (global $dictionarySize i32))
  (global $range (export "range") (mut i32) (i32.const 0))
  (global $code (export "code") (mut i32) (i32.const 0))
  (global $input (export "input") (mut i32) (i32.const 0))
  (global $pending (export "pending") (mut i32) (i32.const 0))
  (global $contextBits (export "contextBits") (mut i32) (i32.const 0))
  (global $literalPositionMask (export "literalPositionMask") (mut i32) (i32.const 0))
  (global $positionMask (export "positionMask") (mut i32) (i32.const 0))
  (global $state (mut i32) (i32.const 0))
  (global $distance0 (mut i32) (i32.const 0))
  (global $distance1 (mut i32) (i32.const 0))
  (global $distance2 (mut i32) (i32.const 0))
  (global $distance3 (mut i32) (i32.const 0))

  (func (export "resetState")
    (global.set $state (i32.const 0))
    (global.set $distance0 (i32.const 0))
    (global.set $distance1 (i32.const 0))
    (global.set $distance2 (i32.const 0))
    (global.set $distance3 (i32.const 0)))

  ;; Fills the window from $position up to $end, starting no symbol past $inputLimit. Returns the new position, or -1 if a
  ;; match reaches before the start.
  (func (export "decode") (param $position i32) (param $end i32) (param $inputLimit i32) (param $wrapped i32) (result i32)
    (local $range i32) (local $code i32) (local $input i32) (local $context i32) (local $chance i32) (local $bound i32)
    (local $bit i32) (local $tree i32) (local $node i32) (local $guide i32) (local $agrees i32) (local $expected i32)
    (local $length i32) (local $distance i32) (local $slot i32) (local $bits i32) (local $shift i32)
    (local $from i32) (local $stop i32)
    (local.set $range (global.get $range))
    (local.set $code (global.get $code))
    (local.set $input (global.get $input))
    (local.set $length (global.get $pending))
    (if (local.get $length) (then (copy)))
    (block $done
      (loop $symbol
        (br_if $done (i32.ge_u (local.get $position) (local.get $end)))
        (br_if $done (i32.gt_u (local.get $input) (local.get $inputLimit)))
        (i32.add (IS_MATCH) (by-state-and-position))
        (choice)
        (if (i32.eqz) (then (literal) (br $symbol)))
        (match)
        (if (i32.or
            (i32.ge_u (global.get $distance0) (global.get $dictionarySize))
            (i32.gt_u (i32.ge_u (global.get $distance0) (local.get $position)) (local.get $wrapped)))
          (then (return (i32.const -1))))
        (copy)
        (br $symbol)))
    (global.set $range (local.get $range))
    (global.set $code (local.get $code))
    (global.set $input (local.get $input))
    (global.set $pending (local.get $length))
    (local.get $position)))
