C     Looks for the cheapest sampling plan of a single lot (section
C     4.1). It reads the lot from /DATA1/ and answers in /DATA4/.
      SUBROUTINE SEARCH
      USE BLOCKS
      IMPLICIT NONE
      REAL(DP), ALLOCATABLE :: P(:)
      REAL(DP) A, B, BB, BL, BLR, DKN, EVPI, EX, F, PK, SM, SON, SPA
      REAL(DP) UB, UU
      INTEGER I, IS, NSO, STATUS

C     No sample above UU can pay for itself (equations 3.37 and 3.39).
      TSTAR = 1D30
      EX = EP*TL
      EVPI = MIN(CA*EX, CR*TL) - CR*EX
      UB = AINT((EVPI - CI)/CV + 0.001D0)
      UU = MIN(TL, UB)
      IF (UU <= 1D0) THEN
        CALL FUNC(ONE, F, CSTAR, TSTAR)
        SSTAR = 1D0
        RETURN
      END IF

C     c is the whole part of A + B*n (3.20). Samples up to BL always end
C     in acceptance, and those up to BLR in rejection. The cost is then
C     linear in n with slope DKN, so one end is best (Theorem 3.6).
      B = CR/CA
      A = B*TI - RI
      BL = AINT(A/(1D0 - B) + 0.001D0)
      BLR = AINT(-A/B)
      BB = MAX(ZERO, BL, BLR)
      IF (BB > 0D0) THEN
        IF (BB == BLR) THEN
          DKN = CV + CR*(EP - 1D0)
          IF (DKN >= 0D0) THEN
            CALL KEEP(ONE, -ONE, (CI + CV + CR*(TL - 1D0) + CR*EP)/TL)
          ELSE IF (BB >= UU) THEN
            CALL KEEP(UU, -ONE,
     &                (CI + CV*UU + CR*(TL - UU) + CR*UU*EP)/TL)
          END IF
        ELSE
          DKN = CV + EP*(CR - CA)
          IF (DKN >= 0D0) THEN
            CALL KEEP(ONE, ONE, (CI + CV + EP*(CR + CA*(TL - 1D0)))/TL)
          ELSE IF (BB >= UU) THEN
            CALL KEEP(UU, UU,
     &                (CI + CV*UU + EP*(CR*UU + CA*(TL - UU)))/TL)
          END IF
        END IF
        IF (BB >= UU) RETURN
      END IF

C     Switchover points lie at most SPA apart; SON of them are listed.
      SPA = AINT(CA/CR + 0.001D0 + 1D0)
      SON = AINT((UU - BB)/SPA + 0.001D0) + 2D0
      SM = MAX(SPA, SON)
      NSO = INT(MIN(SON, TL))

C     Fibonacci numbers, up to the first above SM.
      KF(1) = 1
      KF(2) = 2
      I = 2
      DO WHILE (KF(I) <= SM .AND. I < NKF)
        I = I + 1
        KF(I) = KF(I-1) + KF(I-2)
      END DO
      IF (I > NKF83) DEPART(DTABLE) = 1

C     Step 1: from SPA beyond each point, walk back to where c rises.
C     Faults "stray-point" (one may reach UU) and "missed-points".
      ALLOCATE (P(NSO), STAT=STATUS)
      IF (STATUS /= 0) HALT = NOMEM
      IF (STATUS /= 0) RETURN
      P(1) = BB + 1D0
      DO I = 2, NSO - 1
        PK = P(I-1) + SPA
        DO WHILE (INT(A + B*PK + 0.001D0)
     &            - INT(A + B*(PK - 1D0) + 0.001D0) /= 1)
          PK = PK - 1D0
        END DO
        P(I) = PK
      END DO
      P(NSO) = UU
      CALL TRY(P, NSO, IS)

C     Steps 2 and 3: the stretches on either side of the best point.
      IF (IS > 1) CALL INSIDE(P(IS-1) + 1D0, P(IS) - 1D0)
      IF (IS < NSO) CALL INSIDE(P(IS) + 1D0, P(IS+1) - 1D0)

      CONTAINS

C     Makes the plan (SS, C), of cost TC, the answer.
      SUBROUTINE KEEP(SS, C, TC)
      REAL(DP), INTENT(IN) :: SS, C, TC
      SSTAR = SS
      CSTAR = C
      TSTAR = TC
      END SUBROUTINE

C     Keeps FIBON's choice from PP if it beats the answer so far.
      SUBROUTINE TRY(PP, NP, ISN)
      REAL(DP), INTENT(IN) :: PP(*)
      INTEGER, INTENT(IN) :: NP
      INTEGER, INTENT(OUT) :: ISN
      REAL(DP) SST, CST, TCST
      CALL FIBON(PP, NP, ISN, SST, CST, TCST)
      IF (TCST < TSTAR) CALL KEEP(SST, CST, TCST)
      END SUBROUTINE

C     Searches the sizes B1 to B2. B1 and B1 + 1 are tried even where
C     the stretch is shorter than that: the fault "overshoot".
      SUBROUTINE INSIDE(B1, B2)
      REAL(DP), INTENT(IN) :: B1, B2
      REAL(DP), ALLOCATABLE :: P2(:)
      INTEGER ISN, K, NP
      NP = INT(B2 - B1 + 1D0)
      ALLOCATE (P2(MAX(NP, 2)), STAT=STATUS)
      IF (STATUS /= 0) HALT = NOMEM
      IF (STATUS /= 0) RETURN
      DO K = 1, SIZE(P2)
        P2(K) = B1 + (K - 1)
      END DO
      CALL TRY(P2, NP, ISN)
      END SUBROUTINE

      END
