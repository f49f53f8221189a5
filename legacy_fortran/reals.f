C     What a REAL(DP) is: an IEEE double. The build in the Cyber's
C     arithmetic takes cyber/reals.f in place of this file.
      MODULE REALS
      USE, INTRINSIC :: ISO_C_BINDING, ONLY: DP => C_DOUBLE
      IMPLICIT NONE
C     For argument lists and arrays, where a literal has the wrong type
C     in that build.
      REAL(DP), PARAMETER :: ZERO = 0D0, ONE = 1D0
      END MODULE
