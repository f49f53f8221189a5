C     Finds the best acceptance number for one sample size, and the
C     cost per item of that plan (equations 3.20 to 3.23).
      SUBROUTINE FUNC(SS, F, C, TC)
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), INTENT(IN) :: SS  ! n, the sample size
      REAL(DP), INTENT(OUT) :: F  ! F(n)
      REAL(DP), INTENT(OUT) :: C  ! c; -1 rejects whatever is found
      REAL(DP), INTENT(OUT) :: TC ! K'(n)
      REAL(DP) A, ASI, CP, G, X

      IF (NPROBE < MPROBE) THEN
        NPROBE = NPROBE + 1
        PROBES(NPROBE) = SS
      END IF

C     g(0) by equation 3.18, from its last factor down. Two faults live
C     here: "extra-factor" and "underflow" in docs/thesis/faults.md.
      ASI = TI + SS - 1D0
      G0 = (ASI - RI)/ASI
      DO WHILE (ASI > TI)
        ASI = ASI - 1D0
        A = (ASI - RI)/ASI
        G0 = A*G0
      END DO

C     A full inspection leaves nothing to accept or reject.
      IF (SS == TL) THEN
        F = 0D0
        C = 0D0
        TC = CI/TL + CV + CR*EP
        RETURN
      END IF

C     Equation 3.20: C is the whole part of CP, kept within -1 and n.
      CP = CR/CA*(TI + SS) - RI
      IF (CP < 0D0) THEN
        C = -1D0
        F = 0D0
      ELSE IF (AINT(CP) >= SS) THEN
        C = SS
        F = CA*EP - CR
      ELSE
C       Equation 3.22, with each g(x) from the one before (3.16).
C       That one is misprinted: see docs/thesis/errata.md.
        C = AINT(CP)
        F = (CA*RI/(TI + SS) - CR)*G0
        G = G0
        X = 1D0
        DO WHILE (X <= C)
          G = (RI + X - 1D0)*(SS - X + 1D0)/(X*(SS + TI - RI - X))*G
          F = F + (CA*(RI + X)/(TI + SS) - CR)*G
          X = X + 1D0
        END DO
      END IF
      TC = (CI + SS*CV + CR*(SS*EP + TL - SS) + (TL - SS)*F)/TL
      END
